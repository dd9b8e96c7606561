"""What tables say as they play: live rounds, counters, loggers, and the faults of their equipment."""
