"""What a plan promises: each tier's contributions, benefits, COLA and DROP."""
