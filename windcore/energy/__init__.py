"""A turbine's yield, with its losses, uncertainty and economics."""
