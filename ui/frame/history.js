// Streamlit empties the address on a change of page, and pushes a second history entry when we put the workspace back.
// Back would then stay on the page. So a step that stays on the page and in the workspace replaces its entry instead.
if (!window.secondSourcePush) {
  window.secondSourcePush = history.pushState.bind(history)
  history.pushState = (state, title, address) => {
    const next = new URL(address, location.href)
    const workspace = new URLSearchParams(location.search).get("w")
    const stays = next.pathname === location.pathname && [null, next.searchParams.get("w")].includes(workspace)
    return stays ? history.replaceState(state, title, address) : window.secondSourcePush(state, title, address)
  }
}
