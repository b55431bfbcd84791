"""One result model, its renderings, and plots."""
