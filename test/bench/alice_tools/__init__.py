"""The parts of the ALICe benchmark."""
