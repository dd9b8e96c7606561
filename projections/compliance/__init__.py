"""The compliance calendar: each duty, its deadlines and its evidence."""
