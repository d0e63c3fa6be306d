"""Every equation, by the name that `shearcast predict --model` takes."""

from shearcast.equations import ecpci, fhwa

EQUATIONS = {equation.name: equation for equation in (ecpci.EQUATION, fhwa.EQUATION)}
