"""What a tab is made of: the model tab, its calculation, its result view and its rows of inputs."""
