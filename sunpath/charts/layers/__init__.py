"""What every sun-path chart is made of."""
