"""All that reads the baselines and shards of earlier releases."""
