"""What a sheet comes to: the cheapest plan's orders and cost."""

from data.loading import File, load_files
from data.reading.blocks import Choices
from model.solve import solve
from tests.support.sheets import xlsx


def upload_of(content, **answers):
    """`content` is CSV text, rows, sheets by name, bytes, or a tuple of (file name, any of those)."""

    def as_bytes(x):
        if isinstance(x, str):
            return "\n".join(line.strip() for line in x.strip().splitlines()).encode() + b"\n"
        return x if isinstance(x, bytes) else xlsx(x)

    named = content if isinstance(content, tuple) else (("Bids.x", content),)
    answers = {question.replace("_", "-").replace("--", "_"): answer for question, answer in answers.items()}
    return load_files([File(name, as_bytes(x)) for name, x in named], Choices(answers=answers))


def purchase(upload):
    """The purchase cost, and the suppliers that get an order."""
    best = solve(upload.accepted().problem, with_today=False).best
    winners = {order.supplier for award in best.plan.values() for order in award.orders}
    return round(best.figures.cost.purchase, 6), " ".join(sorted(winners))


def check_one_question(content, question, assumed, costs):
    """The sheet raises this question alone, and `costs` are the purchase costs under its answers."""
    upload = upload_of(content)
    assert [(x.id, x.assumed) for x in upload.questions] == [(question, assumed)]
    assert purchase(upload)[0] == costs[assumed] if assumed else upload.dataset is None
    for answer, cost in costs.items():
        answered = upload_of(content, **{question.replace("_", "--"): answer})
        assert purchase(answered)[0] == cost
        assert question not in [x.id for x in answered.questions]


PLAIN_BIDS = """Item,Weight (kg),Supplier,Country,Price
Press,4000,Elm,China,50000
Press,4000,Oak,Poland,51000
Press,4000,Ash,Czechia,52000
"""


def to_emissions_and_risk(buyer, sheet):
    """Takes PLAIN_BIDS to a plan on both, with every outside request blocked. Returns how many actions that took."""
    own = "/".join(buyer.page.url.split("/")[:3])
    buyer.context.route(lambda url: not url.startswith(own), lambda route: route.abort())

    def rate(number, level):
        buyer.page.locator(f'[class*="st-key-quick-{number}--"]').get_by_role("radio", name=level).click()
        buyer.settle()

    actions = [
        (buyer.upload, sheet),
        (buyer.click, "Estimate emissions"),
        (buyer.type, "Deliver to", "Leipzig"),
        (buyer.click, "Rate the suppliers' risk", "link"),
        (rate, 0, "Low"),  # Ash, then Elm and Oak
        (rate, 1, "Middling"),
        (rate, 2, "High"),
        (buyer.go, "Plan"),
    ]
    for action, *arguments in actions:
        action(*arguments)
    buyer.expects_primaries("Ash")
    buyer.sees("Delivery is taken to be at “Leipzig, Germany”.")
    buyer.sees("1.00", ".ss-risk .ss-value")
    buyer.sees("estimated", ".ss-emissions .ss-value")
    for name in ("Orders", "Deliver to", "Ash", "Elm"):
        buyer.sees(name, ".st-key-route-map")
    assert buyer.page.locator(".st-key-route-map path.js-fill").first.bounding_box()["width"] > 500, "the land"
    assert [url for url in buyer.requests if not url.startswith((own, "data:", "blob:"))] == []
    return len(actions)
