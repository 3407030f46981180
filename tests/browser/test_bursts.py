"""The script by which a page takes the server's messages in bursts."""

import threading

import pytest
from websockets.sync.server import serve

MESSAGES = [f"element {number}" for number in range(200)]
# What a new socket hears until it closes, in bursts. A microtask runs as soon as a burst has ended.
LISTEN = """([address, hidden]) => new Promise(resolve => {
    Object.defineProperty(document, 'hidden', {value: hidden});
    const socket = new WebSocket(address), bursts = [[]];
    socket.onmessage = ({data}) => {
        if (bursts.at(-1).push(data) === 1) queueMicrotask(() => bursts.push([]));
    };
    socket.onclose = () => resolve(structuredClone(bursts.filter(burst => burst.length)));
})"""
NOTE_THE_SENDER = """() => {
    const send = WebSocket.prototype.send;
    WebSocket.prototype.send = function (data) {
        window.sender = this.constructor.name;
        send.call(this, data);
    };
}"""


@pytest.fixture
def talker():
    """The address of a server that sends all of `MESSAGES` at once, and hangs up."""

    def talk(connection):
        for message in MESSAGES:
            connection.send(message)

    with serve(talk, "127.0.0.1", 0) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"ws://127.0.0.1:{server.socket.getsockname()[1]}"


@pytest.mark.parametrize("hidden", [False, True])
def test_all_messages_come_in_order_before_the_close_and_only_a_seen_tab_gathers_them(
    tab, url, talker, hidden
):
    tab.open(f"{url}/data")
    bursts = tab.page.evaluate(LISTEN, [talker, hidden])
    assert [message for burst in bursts for message in burst] == MESSAGES
    assert (len(bursts) == len(MESSAGES)) == hidden


def test_streamlits_own_connection_is_of_that_kind(tab, url):
    tab.open(f"{url}/data")
    tab.page.evaluate(NOTE_THE_SENDER)
    tab.press("Present")
    assert tab.page.evaluate("sender") == "WebSocketInBursts"
