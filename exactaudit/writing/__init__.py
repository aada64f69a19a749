"""Everything that leaves the program: screens, documents, figures and files."""
