import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';

const PATIENCE_MS = 90_000;
const KEY_MS = 60;
const LINE_END_MS = 450;

/** Repeats `check` until it does not throw. No test waits for a fixed time. */
export async function eventually(check, patience = PATIENCE_MS) {
  const deadline = Date.now() + patience;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(100);
    }
  }
}

async function textHolding(locator, expected) {
  const text = (await locator.allInnerTexts()).join('\n').replaceAll('\u00a0', ' ');
  for (const part of expected) assert.ok(text.includes(part), `Expected "${part}" in:\n${text}`);
  return text;
}

/** Runs in the page, so nothing comes between the look and the click. */
function clickIfShown([row]) {
  if (!row?.checkVisibility()) return false;
  row.click();
  return true;
}

/** VS Code's window, used by keyboard and mouse as an author would. */
export class Workbench {
  constructor(page, close) {
    this.page = page;
    this.close = close;
    page.setDefaultTimeout(PATIENCE_MS);
    this.editor = page.locator('.editor-group-container.active .editor-instance > .monaco-editor');
    this.tabs = page.locator('.editor-group-container .tab');
    this.input = page.locator('.quick-input-widget input[type=text]');
    this.choices = page.locator('.quick-input-list .monaco-list-row');
    this.suggestions = page.locator('.suggest-widget.visible .monaco-list-row');
    this.hover = page.locator('.monaco-editor .monaco-hover:visible');
    this.elements = page.locator('.sidebar .customview-tree .monaco-list-row');
    this.status = page.locator('.hover-language-status');
    this.notifications = page.locator('.notification-list-item-message');
  }

  async ready() {
    // An empty folder has the list, and no rows.
    await this.page.locator('.explorer-folders-view .monaco-list').first().waitFor({ timeout: 240_000 });
  }

  async reload() {
    const loaded = this.page.waitForEvent('load');
    await this.command('Developer: Reload Window');
    await loaded;
    await this.ready();
  }

  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** Then moves the mouse aside: where it rests, a hover opens later and covers the next thing to click. */
  async click(locator, options) {
    await locator.click(options);
    await this.page.mouse.move(0, 0);
  }

  type(text) {
    return this.page.keyboard.type(text, { delay: 15 });
  }

  /** Key by key, at the pace of a quick typist who stops at the end of each line. */
  async typeAsAuthor(text) {
    for (const [index, line] of text.split('\n').entries()) {
      if (index > 0) await this.page.keyboard.press('Enter');
      await this.page.keyboard.type(line, { delay: KEY_MS });
      await sleep(LINE_END_MS);
    }
  }

  /**
   * Asks Quick Open until its first choice is `label`, and takes that. Commands and files turn up late after a
   * start, and a completion list that an extension opens late takes the focus, which shuts Quick Open.
   */
  #pick(query, label) {
    const first = this.choices.and(this.page.locator('.focused')).filter({ hasText: label });
    return eventually(async () => {
      if (!(await this.input.isVisible())) await this.press('F1');
      await this.input.fill(query, { timeout: 3000 });
      try {
        await first.waitFor({ timeout: 3000 });
        assert.ok(await first.evaluateAll(clickIfShown), `Quick Open shut before "${label}" was taken.`);
      } catch (error) {
        await this.press('Escape');
        throw error;
      }
    });
  }

  command(title) {
    return this.#pick(`>${title}`, title);
  }

  async open(name) {
    await this.#pick(name, name);
    await this.page
      .locator(`.editor-group-container.active .monaco-editor.focused[data-uri$="/${name}"]`)
      .waitFor();
  }

  /** Opens an FSH file, and waits until the server has its guide's packages. */
  async openLoaded(name) {
    await this.open(name);
    await this.showsStatus('FHIR ', 'packages loaded');
    await this.press('Escape');
  }

  async discardEditor() {
    await this.press('Escape', 'Escape');
    await this.#closeTab(() => this.command('View: Revert and Close Editor'));
  }

  /** By mouse, since a preview takes the focus some time after it is shown. */
  closePreview() {
    return this.#closeTab(() => this.click(this.tabs.filter({ hasText: 'Preview ' }).getByLabel('Close')));
  }

  /** Waits until the next editor has the focus, since taking it shuts Quick Open and loses its keys. */
  async #closeTab(close) {
    const before = await this.tabs.count();
    await close();
    // Two tabs may go: VS Code gives an untitled document one of its own if nothing shows it soon enough.
    await eventually(async () => {
      const left = await this.tabs.count();
      assert.ok(left < before, 'The tab is still open.');
      if (left > 0) assert.equal(await this.editor.and(this.page.locator('.focused')).count(), 1);
    });
  }

  async goTo(line, column = 1) {
    await this.#pick(`:${line}:${column}`, `line ${line}`);
    await this.shows(this.position, `Ln ${line},`);
  }

  get position() {
    return this.page.locator('[id="status.editor.selection"]');
  }

  async textsOf(locator) {
    return (await locator.allInnerTexts()).map((text) => text.replaceAll('\u00a0', ' '));
  }

  /** Waits until the text of what `locator` finds holds each of `expected`, and gives the text. */
  shows(locator, ...expected) {
    return eventually(() => textHolding(locator, expected));
  }

  /** Like `shows`, for the answer to `ask`. It asks only once, so that a dropped request fails the test. */
  async answers(ask, locator, ...expected) {
    await ask();
    return this.shows(locator, ...expected);
  }

  /** Opens the hover at the cursor, and waits until it holds each of `expected`. */
  showsHover(...expected) {
    return this.answers(() => this.command('Show or Focus Hover'), this.hover, ...expected);
  }

  /** Opens the list of build tasks. */
  offersBuildTask(label) {
    return this.answers(() => this.command('Tasks: Run Build Task'), this.choices, label);
  }

  /** The number of errors in the whole workspace, as the status bar has it. */
  showsErrors(count) {
    return eventually(async () => assert.equal((await this.#problemCounts())[0], count));
  }

  showsWarnings(count) {
    return eventually(async () => assert.equal((await this.#problemCounts())[1], count));
  }

  async #problemCounts() {
    return (await this.page.locator('[id="status.problems"]').innerText()).match(/\d+/g).map(Number);
  }

  /** Opens the language status, waits until it holds each of `expected`, and gives its text. It shuts at each change. */
  showsStatus(...expected) {
    return eventually(async () => {
      if (!(await this.status.count()))
        await this.click(this.page.locator('[id="status.languageStatus"]'), { timeout: 3000 });
      return textHolding(this.status, expected);
    });
  }

  /** Drags the side bar's right edge by `x`, or the panel's top edge by `y`. */
  async resize(part, { x = 0, y = 0 }) {
    const box = await this.page.locator(`.part.${part}`).boundingBox();
    const from = x ? [box.x + box.width, box.y + box.height / 2] : [box.x + box.width / 2, box.y];
    await this.page.mouse.move(...from);
    await this.page.mouse.down();
    await this.page.mouse.move(from[0] + x, from[1] + y, { steps: 4 });
    await this.page.mouse.up();
  }

  element(label) {
    return this.elements.filter({ has: this.page.getByText(label, { exact: true }) });
  }
}
