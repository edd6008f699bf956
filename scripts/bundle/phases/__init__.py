"""The phases of the bundle. They need Python 3.9 or newer, and no package."""
