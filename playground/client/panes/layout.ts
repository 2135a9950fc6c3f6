import { element } from '../dom.js';

/** A phone shows one of these at a time. */
export type PaneName = 'source' | 'stylesheet' | 'result' | 'tools';

const tabsIn = (list: Element): HTMLElement[] => [...list.querySelectorAll<HTMLElement>('[role=tab]')];

export function markSelected(tab: HTMLElement, isSelected: boolean): void {
  tab.setAttribute('aria-selected', `${isSelected}`);
  tab.tabIndex = isSelected ? 0 : -1;
}

/** Selects a tab that names its panel, and hides the panels of its neighbours. */
export function selectTab(chosen: HTMLElement): void {
  for (const tab of tabsIn(chosen.parentElement as Element)) {
    markSelected(tab, tab === chosen);
    element(tab.getAttribute('aria-controls') as string).hidden = tab !== chosen;
  }
}

export function showPane(name: PaneName): void {
  document.body.dataset.pane = name;
  for (const button of element('panes').querySelectorAll('button')) {
    button.setAttribute('aria-pressed', `${button.value === name}`);
  }
}

function moveAmongTabs({ key, target }: KeyboardEvent): void {
  const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
  const list = (target as Element).closest('[role=tablist]');
  if (step === undefined || list === null) return;
  const tabs = tabsIn(list);
  const index = (tabs.indexOf(target as HTMLElement) + step + tabs.length) % tabs.length;
  tabs[index].click();
  tabsIn(list)[index].focus();
}

/** A divider sets `--first`, the percentage of its parent that lies before it. */
function makeMovable(divider: HTMLElement): void {
  const parent = divider.parentElement as HTMLElement;
  const isUpright = divider.getAttribute('aria-orientation') === 'vertical';
  const moveTo = (percentage: number): void => {
    const share = Math.round(10 * Math.min(88, Math.max(12, percentage))) / 10;
    parent.style.setProperty('--first', `${share}%`);
    divider.setAttribute('aria-valuenow', `${share}`);
  };
  divider.onpointerdown = (event) => {
    event.preventDefault();
    divider.setPointerCapture(event.pointerId);
  };
  divider.onpointermove = ({ pointerId, clientX, clientY }) => {
    if (!divider.hasPointerCapture(pointerId)) return;
    const { left, top, width, height } = parent.getBoundingClientRect();
    moveTo(100 * (isUpright ? (clientX - left) / width : (clientY - top) / height));
  };
  divider.onkeydown = ({ key }) => {
    const step = { ArrowLeft: -4, ArrowUp: -4, ArrowRight: 4, ArrowDown: 4 }[key];
    if (step !== undefined) moveTo(Number(divider.getAttribute('aria-valuenow')) + step);
  };
}

export function startLayout(): void {
  document.addEventListener('keydown', moveAmongTabs);
  for (const tab of tabsIn(element('tools'))) tab.onclick = () => selectTab(tab);
  for (const divider of document.querySelectorAll<HTMLElement>('.divider')) makeMovable(divider);
  for (const button of element('panes').querySelectorAll('button'))
    button.onclick = () => showPane(button.value as PaneName);
}
