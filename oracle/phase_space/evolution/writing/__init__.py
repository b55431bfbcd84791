"""Closed forms as a spectroscopist writes them: of many equal formulas, the shortest."""
