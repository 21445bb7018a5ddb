"""The Consultation tab: what would each option do for this person?"""
