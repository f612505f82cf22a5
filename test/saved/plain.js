/** As JSON can hold it: typed arrays become arrays, NaN becomes null, and warnings keep only their codes. */
export const plain = (value) =>
  JSON.parse(
    JSON.stringify(value, (key, item) =>
      ArrayBuffer.isView(item) ? [...item] : key === 'warnings' ? item.map(({ code }) => code) : item,
    ),
  );
