"""Each person's status, age and service, in both years."""
