"""The code tables behind the drop-down lists."""
