"""Cable files and captures folders, in and out."""
