"""What was wagered and settled, what could not be read, and the replay of a round."""
