"""A sweep in each of its forms: a screen, JSON, a sheet of data, a typeset table and a figure."""
