"""The dashboard, and the staff's reports."""
