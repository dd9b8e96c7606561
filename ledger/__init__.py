"""The write side: commands in, sealed events out."""
