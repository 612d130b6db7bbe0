"""What a report prints about its members, read into one list of figures."""
