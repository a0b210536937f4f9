"""From bytes to text, numbers and names: what every reader stands on."""
