import type { Command } from './commands.ts'

const CONTROLS = ':is(main, .top-bar, .shell > .notice) button:enabled:not(.json-line, [data-palette])'
const MOST = 200

const nameOf = (element: Element | null | undefined): string =>
  (element?.getAttribute('aria-label') ?? (element as HTMLElement | undefined)?.innerText ?? '')
    .replace(/\s+/g, ' ')
    .trim()
    .slice(0, 80)

function press(control: HTMLElement): void {
  control.focus()
  // A menu opens on a press or a key, never on a click.
  if (control.getAttribute('aria-haspopup') === 'menu')
    control.dispatchEvent(new KeyboardEvent('keydown', { key: 'Enter', bubbles: true }))
  else control.click()
}

/** Every button and tab that is showing, read from the page so that none can be forgotten. */
export function screenCommands(): Command[] {
  return [...document.querySelectorAll<HTMLElement>(CONTROLS)]
    .filter((control) => control.offsetParent !== null && nameOf(control) !== '')
    .slice(0, MOST)
    .map((control) => ({
      title: nameOf(control),
      detail: nameOf(control.closest('tr')?.cells[0] ?? control.parentElement?.closest('[aria-label]')),
      run: () => press(control),
    }))
}
