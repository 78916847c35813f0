"""The record of a person: its shape, its rules and what is stored around it."""
