"""The games that come with the package. `exactaudit.catalogue` is a function, hence this name."""
