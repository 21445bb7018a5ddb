"""Figures on the screen: each on a card, and the cards on a board."""
