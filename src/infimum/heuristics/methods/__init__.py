"""One method to a module. Each lists its entries for the catalog as `METHODS`."""
