"""Prizes that are not simply paid from the tray: their life from the hit to the last payment."""
