"""The third stage: finding the header, the targets and the settings in a grid."""
