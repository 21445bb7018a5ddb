"""What the patient sees: pages that take the whole window, icon arrays and the handout."""
