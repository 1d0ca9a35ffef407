"""The page of `serve` in a browser."""

from contextlib import contextmanager

from selenium.webdriver import ActionChains, Keys

from helpers.daily import until


class Page:
    def __init__(self, browser):
        self.browser = browser

    def texts(self, selector):
        script = "return [...document.querySelectorAll(arguments[0])].map(e => e.innerText.trim())"
        return self.browser.execute_script(script, selector)

    def shows(self, selector, text):
        until(lambda: text in "\n".join(self.texts(selector)), lambda: self.texts("body")[0])

    def find(self, selector):
        return self.browser.find_element("css selector", selector)

    def choose(self, selector, text):
        """Click the first element that shows `text`. The page may draw it anew at any time."""
        script = """
            const all = [...document.querySelectorAll(arguments[0])];
            const found = all.find((each) => each.innerText.includes(arguments[1]));
            found?.click();
            return Boolean(found);
        """
        until(
            lambda: self.browser.execute_script(script, selector, text), lambda: self.texts("body")
        )

    def type(self, text):
        self.find("#text").send_keys(Keys.CONTROL, "a", Keys.NULL, Keys.DELETE, text)

    def press(self, *keys):
        ActionChains(self.browser).send_keys(*keys).perform()


@contextmanager
def opened(server, browser):
    """It must load nothing from elsewhere, and log no error."""
    browser.get_log("browser")
    browser.get(server.url)
    page = Page(browser)
    page.shows("#mode", "-")
    server.settled()
    yield page
    loaded = "return performance.getEntriesByType('resource').map(each => each.name)"
    assert all(name.startswith(server.url) for name in browser.execute_script(loaded))
    assert browser.get_log("browser") == []
    browser.execute_script("sessionStorage.clear()")
    browser.get("about:blank")
