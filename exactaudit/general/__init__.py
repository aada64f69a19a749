"""The general method: several attackers, several attacks, and fines as they really are."""
