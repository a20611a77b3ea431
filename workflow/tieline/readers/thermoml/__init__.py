"""ThermoML, the XML in which IUPAC and NIST keep published measurements."""
