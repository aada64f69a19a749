"""Every optimal pair of a punishment and a response."""
