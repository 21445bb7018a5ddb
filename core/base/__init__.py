"""What everything else stands on: errors, numbers as text, words and progress."""
