"""What the floor's numbers say to surveillance: mispays, shoes, and awards against their odds."""
