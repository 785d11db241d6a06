import { expect, it } from 'vitest';
import { readRouterSheet } from './sheet.ts';

const read = (text: string, form: BufferEncoding = 'utf8', encoding?: string) =>
  readRouterSheet(Buffer.from(text, form), encoding);

it.each<[string, BufferEncoding?, string?]>([
  ['address,name,latitude,longitude\n10.0.0.7,Città,41.9,-12.5\n'],
  ['\ufeffsep=;\r\nIP Address;Name;Lat;Lon\r\n10.0.0.7;Città;41,9;-12,5\r\n;;;\r\n'],
  ['\ufeffOur roofs\n\nlng\tlat\tname\taddress\n\u221212.5\t41.9°\t"Città"\t\'10.0.0.7', 'utf16le'],
  ['address, name, lat, lon\n10.0.0.7, Città, "41,9", -12.5\n10.0.0.7,Città,41.9,-12.5', 'latin1', 'windows-1252'],
])('reads %j', (...file) => {
  expect(read(...file).entries).toMatchObject([
    { address: '10.0.0.7', name: 'Città', location: { latitude: 41.9, longitude: -12.5 } },
  ]);
});

it('reads the characters in which windows-1252 differs from Latin-1', () => {
  const { entries } = read('address,name\n10.0.0.7,\x8aime\x92s \x80', 'latin1', 'windows-1252');
  expect(entries).toMatchObject([{ name: 'Šime’s €' }]);
});

it('tells a name that begins with # from a comment', () => {
  const names = (text: string) => read(text).entries.map(({ name }) => name);
  expect(names('name,address\n# North, by the mill, mostly\n#7 Water tower,10.255.0.7')).toEqual(['#7 Water tower']);
  expect(names('address,name\n#10.255.0.6,Old\n10.255.0.7,#7')).toEqual(['#7']);
  expect(() => names('name,address\n#7 Water tower,10.255.0.777')).toThrow('Line 2: the address');
});

it('reads credentials, and names the columns that it passes over', () => {
  expect(
    read(
      'address,owner,user,auth passphrase,priv_passphrase,authProtocol\nFD00::0:7,Ana,nms,"a,""b"" c d",12345678,SHA-512',
    ),
  ).toMatchObject({
    entries: [{ address: 'fd00::7', credentials: { authPassphrase: 'a,"b" c d', authProtocol: 'sha512' } }],
    ignoredColumns: ['owner'],
  });
});

it.each([
  ['10.0.0.7,roof', 'headings with "address"'],
  ['address,ip\n', 'two columns'],
  ['address\n', 'no router'],
  ['address,name\n10.0.0.7,Città', 'windows-1252'],
  ['address,name\n\nsecret-1,x', 'Line 3: the address'],
  ['address,name\n10.0.0.7,"secret-1', 'Line 2: a quotation mark'],
  ['address,lat,lon\n10.0.0.7,41,9,12,5', 'more cells'],
  ['address,lat,lon\n10.0.0.7,secret-1,5', 'the latitude'],
  ['address,lat,lon\n10.0.0.7,5', 'the longitude'],
  ['address,user,authPassphrase\n10.0.0.7,nms,secret-1', 'all of user'],
  ['address,name\n10.0.0.7,a\n10.0.0.7,b', 'also on line 2'],
])('refuses %j without quoting it', (text, clue) => {
  expect(() => read(text, 'latin1')).toThrow(clue);
  expect(() => read(text, 'latin1')).not.toThrow('secret');
});
