"""What each rule of the workflow does. A rule's named inputs, outputs and params are the arguments of its `run`."""
