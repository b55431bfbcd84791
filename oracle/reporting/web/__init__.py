"""The parts of a web page: templates, typeset formulas and the chart of errors."""
