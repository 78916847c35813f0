"""Loading a file of people into the catalogue, and taking that back."""
