"""The gateway: takes tables' messages from serial ports or TCP, and forwards them to the API exactly once."""
