// A number box leaves out a comma, so that 2,5 becomes 25, and a grid drops a number that it cannot read. Neither says so.
if (!window.secondSourceNumbers) {
  window.secondSourceNumbers = true
  const withComma = new WeakSet()

  const complaint = (box) => {
    if (box.matches(".gdg-input[inputmode=numeric]")) {
      const isUnreadable = Number.isNaN(Number(box.value)) && !/^-?\.?$/.test(box.value)
      return isUnreadable ? "This cannot be saved. Type digits only, with a point for decimals: 1250.5" : ""
    }
    // Where the browser's language has a decimal comma, the value has a point in its place.
    const wasLeftOut = withComma.has(box) && /^-?\d\d+$/.test(box.value)
    return wasLeftOut ? `The comma was left out, so this is ${box.value}. For decimals, type a point.` : ""
  }

  const whenTyping = (kind, react) =>
    document.addEventListener(
      kind,
      (event) => {
        if (event.target.matches?.("input[type=number], .gdg-input[inputmode=numeric]")) react(event.target, event)
      },
      true,
    )

  whenTyping("paste", (box, event) => event.clipboardData.getData("text").includes(",") && withComma.add(box))
  whenTyping("focusin", (box) => withComma.delete(box))
  whenTyping("keydown", (box, event) => {
    if (event.key === ",") withComma.add(box)
    if (["Enter", "Tab"].includes(event.key) && box.type !== "number" && complaint(box)) {
      event.preventDefault()
      event.stopPropagation()
      box.reportValidity()
    }
  })
  whenTyping("input", (box) => {
    if (box.value.length < 2 && box.validity.customError) withComma.delete(box) // she has started again
    box.setCustomValidity(complaint(box))
    if (box.validity.customError) box.reportValidity()
  })
}
