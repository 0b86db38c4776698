"""What happens in the laboratory: a Django app for each subject."""
