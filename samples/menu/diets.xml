<diets>
  <diet code="v">vegetarian</diet>
  <diet code="vg">vegan</diet>
  <diet code="gf">no gluten</diet>
</diets>
