"""What training and retraining share: examples, estimators, and a model that can be changed."""
