<PAMDataset>
  <PAMRasterBand band="1">
    <Metadata>
      <MDI key="STATISTICS_MAXIMUM">2060</MDI>
      <MDI key="STATISTICS_MEAN">1671.0992395437</MDI>
      <MDI key="STATISTICS_MINIMUM">1165</MDI>
      <MDI key="STATISTICS_STDDEV">192.61127848644</MDI>
      <MDI key="STATISTICS_VALID_PERCENT">77.07</MDI>
    </Metadata>
  </PAMRasterBand>
</PAMDataset>
