"""Users' files: from bytes to cells, to one long table, to what a method takes."""
