"""`Game`, `Solution`, and a folder for each tool with its class, mathematics and report."""
