"""Compare eCPCI and FHWA with three references as girders grow."""

from shearcast.pipeline.stage import stage
from shearcast.pipeline.studies.hybrid import girder_size
from shearcast.simulate.campaign import Campaign

with stage():
    girder_size.run(Campaign.of_study())
