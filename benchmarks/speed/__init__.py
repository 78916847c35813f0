"""How fast renming is, as ratios to what else a researcher could use."""
