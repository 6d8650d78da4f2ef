"""What every part needs: versions, packages, resources and progress."""
