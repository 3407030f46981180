"""Models of speed and direction, their estimators and their goodness of fit."""
