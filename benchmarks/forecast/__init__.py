"""How well the forecast and its warnings do on seeded, simulated studies."""
