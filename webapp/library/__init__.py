"""Songs: their revisions, who may see them, and finding them."""
