"""Preferences: would people take a small certain gain, or a chance of a large one?"""
