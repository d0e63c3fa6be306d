"""Compare eCPCI and FHWA with three references as girders grow."""

from shearcast.simulate.campaign import Campaign
from shearcast.stage import stage
from shearcast.studies.hybrid import girder_size

with stage():
    girder_size.run(Campaign.of_study())
