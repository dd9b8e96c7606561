"""Reading a page as a person would, with no browser."""

import io
import re
from html import unescape


def beside(html, box):
    return unescape(re.search(rf'id="{box}-notes">(.*?)</div>', html, re.S)[1])


def link(html, text):
    return unescape(re.search(rf'<a [^>]*href="([^"]*)"[^>]*>{re.escape(text)}<', html)[1])


def upload(desk, path, name, text):
    """The preview, and a way to record what it shows."""
    shown = desk.send(path, file=(io.BytesIO(text.encode()), name))
    kept = {
        key: unescape(value) for key, value in re.findall(r'hidden" name="(.+?)" value="(.*?)"', shown.text)
    }
    return shown, lambda: desk.client.post(path, data=kept, follow_redirects=True)


def words(answer):
    return " ".join(unescape(re.sub(r"<[^>]+>", " ", answer.text)).split())
