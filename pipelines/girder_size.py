"""Compare eCPCI and FHWA with three references as girders grow."""

from shearcast.errors import exit_on_bad_input
from shearcast.simulate.campaign import Campaign
from shearcast.studies import girder_size

with exit_on_bad_input():
    girder_size.run(Campaign.of_study())
