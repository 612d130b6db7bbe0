"""This year's people, drawn so that every published count holds."""
