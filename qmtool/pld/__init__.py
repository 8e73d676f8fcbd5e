"""Programmable logic devices, and fitting a design to one."""
