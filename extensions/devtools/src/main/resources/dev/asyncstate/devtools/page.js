// Values reach the document only through textContent, title and value, never as markup.
const POLL_MILLIS = 400;
const byId = (id) => document.getElementById(id);
let paused = false;
let editing;
let latestRequest = 0;

// Moves the token out of the address bar, and keeps it for a reload of this tab.
function takeToken() {
  if (!location.hash) return;
  sessionStorage.setItem('token', location.hash.slice(1));
  history.replaceState(null, '', '/');
}

async function post(path, body) {
  const reply = await fetch(path, {
    method: 'POST',
    headers: { Authorization: `Bearer ${sessionStorage.getItem('token')}` },
    body: JSON.stringify(body),
  }).catch(() => {
    throw new Error('The application does not answer.');
  });
  if (!reply.ok) throw new Error(await reply.text());
  return reply;
}

function add(parent, tag, className = '') {
  return parent.appendChild(Object.assign(document.createElement(tag), { className }));
}

function write(element, text) {
  if (element.textContent !== String(text)) element.textContent = element.title = text;
}

// Rows are kept between updates, so that focus, selections and clicks survive.
function reconcile(body, items, create, update) {
  const ids = new Set(items.map((item) => item.id));
  [...body.rows].filter((row) => !ids.has(row.item.id)).forEach((row) => row.remove());
  const rows = new Map([...body.rows].map((row) => [row.item.id, row]));
  items.forEach((item, index) => {
    const row = rows.get(item.id) ?? create();
    if (body.rows[index] !== row) body.insertBefore(row, body.rows[index] ?? null);
    row.item = item;
    row.className = item.status;
    write(row.cells[0], nameOf(item));
    write(row.cells[1].firstChild, item.status);
    write(row.cells[2], item.args);
    update(row, item);
  });
}

const nameOf = (item) => (item.lane === null ? item.name : `${item.name} › ${item.lane}`);

// An error's package would crowd out its message.
const brief = (error) => error.replace(/^([a-z]\w*\.)+(?=[A-Z])/, '');

function newRow() {
  const row = document.createElement('tr');
  for (let i = 0; i < 7; i++) add(row, 'td');
  add(row.cells[1], 'span', 'badge');
  for (const cell of [row.cells[2], row.cells[3]]) {
    cell.className = 'code';
    cell.onclick = () => cell.classList.toggle('open');
  }
  return row;
}

function newSourceRow() {
  const row = newRow();
  for (const label of ['Refresh', 'Abort', 'Invalidate', 'Set']) {
    const action = label.toLowerCase();
    const button = add(row.cells[6], 'button', action);
    button.textContent = label;
    button.onclick = () => (action === 'set' ? edit(row.item) : act({ id: row.item.id, action }, 'refused'));
  }
  return row;
}

function newRunRow() {
  const row = newRow();
  add(row.cells[6], 'div', 'bar');
  return row;
}

function render({ sources, total, runs, active }) {
  write(byId('activity'), `${active} under way`);
  write(byId('count'), `${sources.length} of ${total} shown`);
  reconcile(byId('sources'), sources, newSourceRow, (row, item) => {
    row.classList.toggle('lane', item.lane !== null);
    write(row.cells[3], [brief(item.error), item.reason, item.data].filter(Boolean).join(' · '));
    write(row.cells[4], item.subscribers);
    write(row.cells[5], item.cache);
  });
  reconcile(byId('runs'), runs, newRunRow, (row, run) => {
    write(row.cells[3], [brief(run.error), run.reason, run.message].filter(Boolean).join(': '));
    write(row.cells[4], new Date(run.startedAt).toLocaleTimeString('en-GB'));
    write(row.cells[5], `${run.millis} ms`);
  });
  drawTimeline();
}

// The scale fits the runs that are on screen.
function drawTimeline() {
  const rows = [...byId('runs').rows].filter((row) => {
    const box = row.getBoundingClientRect();
    return box.bottom > 0 && box.top < innerHeight;
  });
  const start = Math.min(...rows.map(({ item }) => item.startedAt));
  const span = Math.max(1, ...rows.map(({ item }) => item.startedAt + item.millis - start));
  write(byId('span'), rows.length ? `newest first, ${(span / 1000).toFixed(1)} s in view` : '');
  for (const { item, cells } of rows) {
    const bar = cells[6].firstChild.style;
    bar.marginLeft = `${(100 * (item.startedAt - start)) / span}%`;
    bar.width = `${(100 * item.millis) / span}%`;
  }
}

async function load() {
  const request = ++latestRequest;
  try {
    const overview = await (await post('/overview', { filter: byId('filter').value })).json();
    if (request !== latestRequest) return;
    render(overview);
    write(byId('problem'), '');
  } catch (error) {
    if (request === latestRequest) write(byId('problem'), error.message);
  }
}

async function act(request, alertId) {
  try {
    await post('/action', request);
    write(byId(alertId), '');
    byId('editor').close();
    await load();
  } catch (error) {
    write(byId(alertId), error.message);
  }
}

function edit(item) {
  editing = item.id;
  write(byId('target'), `Set ${nameOf(item)}`);
  write(byId('rejected'), '');
  byId('value').value = item.data;
  byId('editor').showModal();
}

// A registry that is slow to list is asked less often.
async function poll() {
  const began = performance.now();
  if (!paused && !document.hidden) await load();
  setTimeout(poll, Math.max(POLL_MILLIS, 4 * (performance.now() - began)));
}

byId('filter').onchange = load;
byId('save').onclick = () => act({ id: editing, action: 'set', value: byId('value').value }, 'rejected');
byId('cancel').onclick = () => byId('editor').close();
byId('pause').onclick = () => {
  paused = !paused;
  byId('pause').textContent = paused ? 'Resume' : 'Pause';
};
addEventListener('scroll', drawTimeline);
addEventListener('resize', drawTimeline);
addEventListener('hashchange', takeToken);
takeToken();
poll();
