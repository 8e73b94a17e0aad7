"""The questions about an upload that an edit can settle too. Pages and reports raise these afresh from the data."""

from data.place_questions import PREFIX, question_id
from data.reading.account import Question
from data.reading.gaps import LOW_BIDS, WEIGHTS
from data.validation.dataset import Dataset
from data.validation.families import remark_on_weights
from model.bids.doubts import doubts


def is_live(question: Question) -> bool:
    return question.id.startswith((LOW_BIDS, WEIGHTS, PREFIX))


def still_matters(question: Question, dataset: Dataset) -> bool:
    """It does not once a place or the weights have been typed, or no low bid is left."""
    if question.id == LOW_BIDS:
        return any(doubt.price < doubt.usual for doubt in doubts(dataset.problem))
    if question.id == WEIGHTS:
        return bool(remark_on_weights(dataset.problem.portfolio))
    return not is_live(question) or question.id in map(question_id, dataset.catalogue.places.doubts)
