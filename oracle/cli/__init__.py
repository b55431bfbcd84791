"""The spin-oracle command."""
