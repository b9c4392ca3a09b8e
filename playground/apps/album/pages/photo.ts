import photo from '../photo.jpg?w=400;800';

export default (): Node => {
  const { srcset, width, height } = photo;
  return Object.assign(new Image(width, height), { sizes: '100vw', srcset, alt: 'A sunset' });
};
