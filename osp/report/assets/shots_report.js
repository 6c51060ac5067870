// The report of a shot list: its figures, captions and tables.

const shareText = ({share}) => percent(share, 1, 2);
const doseSpan = () => [...new Set([data.doses[0], data.doses.at(-1)])].map(number).join(' to ');

function showShotFigures() {
  const {backscatter, largestError, regions} = data;
  showSubtitle([backscatter ?
    `backscatter of range ${number(backscatter.range)} ${unit} and ratio ${backscatter.ratio}` :
    'no backscatter, so every dose is 1']);
  showFigures([
    ['Shots', number(data.shots),
      `in ${counted(data.fields, 'field')} of ${counted(regions.length, 'region')}`],
    data.seconds !== null && ['Writing time', secondsText(data.seconds),
      regions.length > 1 ? 'of the slowest region' : 'at these doses'],
    data.shots > 0 && ['Doses', doseSpan(), `${number(data.doses.length)} distinct`],
    largestError && ['Largest error of energy', shareText(largestError),
      `at ${placeText(largestError)}`],
  ]);
}

function showShotPictures() {
  const {map, close} = data;
  byId('no-shots').hidden = close !== null;
  byId('pictures').hidden = close === null;
  if (close === null) return;
  new DoseMapView(byId('dose-map'), map, toRect(close.window));
  new FieldView(byId('field-view'), close);

  const [least, most] = [data.doses[0], data.doses.at(-1)];
  const steps = most > least ? [0, 1, 2, 3, 4].map((i) => least + (most - least) * i / 4) : [least];
  byId('dose-legend').append('Dose',
      ...steps.map((dose) => key(dose.toFixed(2), colourOfDose(dose))));
  byId('field-legend').append(key('the beam’s path', PATH_COLOUR), key('its start', START_COLOUR));
  byId('dose-map-note').textContent =
      `The mean dose of the shots that reach each square of ${number(map.pitch)} ${unit}. ` +
      'Where fields are large enough to see, the white line joins them in writing order, from ' +
      'a dot in each region.' +
      (map.fields.length < data.fields ?
        ` Only the first ${number(map.fields.length)} are drawn.` : '');
  byId('field-note').textContent =
      `Field ${number(close.number)}, which is framed on the map: ` +
      `${counted(close.allShots, 'shot')} along a path of ` +
      `${number(Number(close.pathLength.toFixed(1)))} ${unit}.` +
      (close.shots.length < close.allShots ?
        ` The first ${number(close.shots.length)} are drawn.` : '');
}

function showRegionTimes() {
  const isTimed = data.seconds !== null;
  const times = [['Exposure', 'exposure'], ['Settling', 'settling'], ['Field moves', 'fieldMoves'],
    ['Total', 'seconds']].map(([heading, part]) => [heading, (row) => secondsText(row[part])]);
  const rows = data.regions.map((region, i) => ({...region, number: i + 1}));
  const isSlowest = ({seconds}) => isTimed && rows.length > 1 && seconds === data.seconds;
  byId('times-note').textContent = isTimed ?
    'Regions are written in parallel, so the slowest sets the writing time.' :
    'For seconds, give the writer’s dose and current density.';
  byId('times').append(table([
    ['Region', (row) => number(row.number)],
    ['Shots', (row) => number(row.shots)],
    ['Fields', (row) => number(row.fields)],
    ...(isTimed ? times : []),
  ], rows, (row) => isSlowest(row) ? 'slowest' : ''));
}

function showUnevenCharacters() {
  byId('uneven-note').textContent = (data.uneven.length > 0 ?
    'A shot has one dose, but the backscatter varies across it. These characters see it vary ' +
    'most, as a share of the wanted energy. ' : '') +
    (data.backscatter ? '' : 'No backscatter was given, so nothing is corrected. ') +
    'The model leaves out forward scatter, fogging, heating and the resist’s own response.';
  if (data.uneven.length === 0) return;
  byId('uneven').append(table([
    ['Character', ({character}) => html('span', {class: 'name'}, character)],
    ['Varies by', shareText],
    ['Worst at x / y', placeText],
  ], data.uneven));
}

showShotFigures();
showShotPictures();
showRegionTimes();
showUnevenCharacters();
